package io.wasserwatch.detect.duplicate;

/**
 * The distance up to which two windows match.
 *
 * @param relative whether the value is a share of the smaller spread, not a distance
 */
public record Radius(double value, boolean relative) {}
