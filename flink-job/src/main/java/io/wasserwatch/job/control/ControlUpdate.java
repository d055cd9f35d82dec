package io.wasserwatch.job.control;

import java.util.List;

/**
 * What is broadcast to the steps, as JSON.
 *
 * @param commands the one that changed the controls; none if time did
 */
public record ControlUpdate(Controls controls, List<Command> commands) {}
