package io.wasserwatch.job.operator;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Marks the method in which an operator sets its transient fields, for the nullness check. */
@Target(ElementType.METHOD)
public @interface Initializer {}
