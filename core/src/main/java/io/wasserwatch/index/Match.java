package io.wasserwatch.index;

/**
 * A stored function's key, and its exact distance from the query.
 *
 * @param <K> the type of the keys
 */
public record Match<K>(K key, double distance) {}
