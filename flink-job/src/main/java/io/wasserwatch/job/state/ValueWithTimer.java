package io.wasserwatch.job.state;

/**
 * A value in state, and the time of the one timer that is set for it.
 *
 * @param <T> a mutable value
 */
public record ValueWithTimer<T>(T value, long timer) {}
