package io.nameplate.nodesets;

/** A node of a model, whatever index a server gives to the model's namespace. */
public record ModelId(Model model, int id) {}
