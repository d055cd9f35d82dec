package io.wasserwatch.format.label;

import io.wasserwatch.format.text.Glob;

/**
 * A known incident.
 *
 * @param source its file and line
 */
public record IncidentLabel(String source, Glob streams, long start, long end) {}
