package dev.gramsift.greedy;

import org.jspecify.annotations.Nullable;

/** Eigenvectors, or their entries in a few rows. */
final class Eigenvectors {
    private final double[][] vectors;
    private final int length;
    private double @Nullable [][] squares;

    Eigenvectors(double[][] vectors, int length) {
        this.vectors = vectors;
        this.length = length;
    }

    double[][] vectors() {
        return vectors;
    }

    int length() {
        return length;
    }

    double[] row(int i) {
        double[] row = new double[vectors.length];
        for (int m = 0; m < row.length; m++) {
            row[m] = vectors[m][i];
        }
        return row;
    }

    double[][] squares() {
        if (squares == null) {
            squares = new double[vectors.length][];
            for (int m = 0; m < vectors.length; m++) {
                double[] vector = vectors[m];
                double[] square = new double[length];
                for (int i = 0; i < length; i++) {
                    square[i] = vector[i] * vector[i];
                }
                squares[m] = square;
            }
        }
        return squares;
    }

    Eigenvectors at(int[] rows) {
        double[][] entries = new double[vectors.length][];
        for (int m = 0; m < vectors.length; m++) {
            entries[m] = new double[rows.length];
            for (int i = 0; i < rows.length; i++) {
                entries[m][i] = vectors[m][rows[i]];
            }
        }
        return new Eigenvectors(entries, rows.length);
    }
}
