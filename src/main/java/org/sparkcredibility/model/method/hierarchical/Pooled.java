package org.sparkcredibility.model.method.hierarchical;

/** Children taken together: the sum of their weights, their mean, and their squares about it. */
public record Pooled(double weight, double mean, double squares) {}
