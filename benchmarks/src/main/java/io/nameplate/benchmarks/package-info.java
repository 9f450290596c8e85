/**
 * The benchmark and the soak test. This process makes the load; the devices, the product and the
 * baselines each run in one of their own.
 */
@NullMarked
package io.nameplate.benchmarks;

import org.jspecify.annotations.NullMarked;
