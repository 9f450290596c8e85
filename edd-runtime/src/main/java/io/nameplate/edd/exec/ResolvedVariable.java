package io.nameplate.edd.exec;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;

/**
 * A variable with the attributes that some values give it: label, help, unit, ranges, enumeration,
 * scaling, and the traits WRITABLE and INVALID.
 *
 * @param status Bad if a condition could not be evaluated; the variable then has just its fixed
 *     attributes, and is not writable
 */
public record ResolvedVariable(Variable variable, Status status) {}
