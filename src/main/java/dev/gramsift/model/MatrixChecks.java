package dev.gramsift.model;

import org.jspecify.annotations.Nullable;

/** Checks the shape, the values and the symmetry of the arrays that users hand over. */
final class MatrixChecks {
    /** Mirrored entries may have been rounded apart in the third decimal of a correlation. */
    private static final double ASYMMETRY = 1.001e-3;

    private MatrixChecks() {}

    static void checkTriangle(String name, Columns columns, double[] triangle) {
        long n = columns.size();
        BadInputException.check(
                triangle.length == n * (n + 1) / 2,
                "\"%s\" has %d entries, which is not the lower triangle of %d columns",
                name,
                triangle.length,
                n);
    }

    /** Returns a checked copy, or zeros for null. */
    static double[] vector(String name, Columns columns, double @Nullable [] values) {
        if (values == null) {
            return new double[columns.size()];
        }
        BadInputException.check(
                values.length == columns.size(),
                "\"%s\" has %d values for %d columns",
                name,
                values.length,
                columns.size());
        checkFinite(name, columns, values);
        return values.clone();
    }

    /** Returns the lower triangle, row by row, of a matrix that is given square or as that triangle. */
    static double[] symmetric(String name, Columns columns, double[][] matrix) {
        int n = columns.size();
        BadInputException.check(matrix.length == n, "\"%s\" has %d rows for %d columns", name, matrix.length, n);
        boolean square = n > 0 && matrix[0].length == n;
        for (int i = 0; i < n; i++) {
            BadInputException.check(
                    matrix[i].length == (square ? n : i + 1),
                    "\"%s\" must be square or a lower triangle, but its row %d of %d has %d values",
                    name,
                    i + 1,
                    n,
                    matrix[i].length);
            checkFinite(name, columns, matrix[i]);
        }
        double[] triangle = new double[Math.toIntExact((long) n * (n + 1) / 2)];
        for (int i = 0, at = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                triangle[at++] =
                        square && matrix[i][j] != matrix[j][i] ? reconciled(name, columns, matrix, i, j) : matrix[i][j];
            }
        }
        return triangle;
    }

    private static double reconciled(String name, Columns columns, double[][] matrix, int i, int j) {
        double below = matrix[i][j];
        double above = matrix[j][i];
        double scale = Math.max(Math.abs(below), Math.sqrt(Math.abs(matrix[i][i])) * Math.sqrt(Math.abs(matrix[j][j])));
        if (!(Math.abs(below - above) <= ASYMMETRY * scale)) {
            throw new BadInputException("\"%s\" is not symmetric: (%s, %s) is %s, but (%s, %s) is %s"
                    .formatted(name, columns.name(i), columns.name(j), below, columns.name(j), columns.name(i), above));
        }
        return below / 2 + above / 2;
    }

    private static void checkFinite(String name, Columns columns, double[] values) {
        for (int j = 0; j < values.length; j++) {
            if (!Double.isFinite(values[j])) {
                throw new BadInputException("\"%s\" holds %s for the column \"%s\", where a finite number belongs"
                        .formatted(name, values[j], columns.name(j)));
            }
        }
    }
}
