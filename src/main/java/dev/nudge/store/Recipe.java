package dev.nudge.store;

import java.nio.file.Path;
import java.util.List;

/**
 * How to repeat a run.
 *
 * @param model the model's name, as results show it
 * @param arguments what follows {@code nudge run}: the model, its settings and the engine's, but not where output goes
 * @param files the files that the model was made from
 */
public record Recipe(String model, List<String> arguments, List<Path> files) {}
