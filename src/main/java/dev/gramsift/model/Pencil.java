package dev.gramsift.model;

/**
 * The problem "maximise x'A0x subject to x'A1x = 1", answered at once.
 *
 * @param a0 symmetric, as its lower triangle row by row
 * @param a1 positive definite, in the same layout
 */
public record Pencil(Columns columns, double[] a0, double[] a1) implements Content {}
