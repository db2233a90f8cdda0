package dev.gramsift.model;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Many rows at once, as their weight, means and centred scatter. The factories check their input; the constructor
 * checks only the shape.
 *
 * @param rows how many rows stand behind it, or 0 if that is not known
 * @param scatter the sum of w(x - mean)(x - mean)', as its lower triangle row by row
 * @param centred false for a Gram matrix without sums: the means are then zero, and it serves only a fit without intercept
 * @param warnings repeated in the event of every window that holds this summary
 */
public record Summary(
        Columns columns,
        long rows,
        double weight,
        double[] means,
        double[] scatter,
        boolean centred,
        List<Warning> warnings)
        implements Content {
    private static final long MOST_ROWS = 1_000_000_000_000_000L;

    public Summary {
        MatrixChecks.checkTriangle("scatter", columns, scatter);
        BadInputException.check(
                means.length == columns.size(), "there are %d means for %d columns", means.length, columns.size());
        warnings = List.copyOf(warnings);
    }

    /**
     * Takes the sum of w·xx' over some rows.
     *
     * @param count the sum of the weights w
     * @param sums the sum of w·x; without it the summary serves only a fit without intercept
     * @param matrix square, or its lower triangle
     * @throws BadInputException if no rows can have these moments, even allowing for rounding
     */
    public static Summary gram(Columns columns, double count, double @Nullable [] sums, double[][] matrix) {
        checkCount(count);
        double[] gram = MatrixChecks.symmetric("matrix", columns, matrix);
        BadInputException.check(count > 0 || isZero(gram), "the count is 0, but the matrix is not zero");
        double[] totals = MatrixChecks.vector("sums", columns, sums);
        double[] means = Arrays.stream(totals)
                .map(total -> count == 0 ? 0 : total / count)
                .toArray();
        ScatterCheck check = new ScatterCheck(columns, gram);
        if (sums != null) {
            check.centre(totals, means, count);
        }
        double[] scatter = check.semidefinite();
        return new Summary(columns, rowsOf(count), count, means, scatter, sums != null, check.warnings());
    }

    /**
     * Takes a covariance or correlation matrix.
     *
     * @param count the sum of the rows' weights
     * @param means null for zeros
     * @param matrix square, or its lower triangle
     * @param ddof the matrix was divided by count − ddof
     * @throws BadInputException if no rows can have these moments, even allowing for rounding
     */
    public static Summary covariance(
            Columns columns, double count, double @Nullable [] means, double[][] matrix, double ddof) {
        checkCount(count);
        double[] covariance = MatrixChecks.symmetric("matrix", columns, matrix);
        BadInputException.check(ddof >= 0 && Double.isFinite(ddof), "ddof must be 0 or more, not %s", ddof);
        BadInputException.check(
                count > ddof || isZero(covariance), "the count %s must be more than ddof, which is %s", count, ddof);
        ScatterCheck check = new ScatterCheck(columns, covariance);
        double divisor = Math.max(0, count - ddof);
        double[] scatter = Arrays.stream(check.semidefinite())
                .map(entry -> entry * divisor)
                .toArray();
        BadInputException.check(
                Arrays.stream(scatter).allMatch(Double::isFinite),
                "the matrix times the count is too large for a double");
        return new Summary(
                columns,
                rowsOf(count),
                count,
                MatrixChecks.vector("means", columns, means),
                scatter,
                true,
                check.warnings());
    }

    /** Says how many rows stand behind the summary, where weights make that differ from its count; 0 if unknown. */
    public Summary withRows(long newRows) {
        BadInputException.check(
                newRows >= 0 && newRows <= MOST_ROWS, "the number of rows must be between 0 and 1e15, not %d", newRows);
        return new Summary(columns, newRows, weight, means, scatter, centred, warnings);
    }

    private static void checkCount(double count) {
        BadInputException.check(
                count >= 0 && Double.isFinite(count),
                "the count must be a finite number and not negative, not %s",
                count);
    }

    private static long rowsOf(double count) {
        return count == Math.rint(count) && (long) count <= MOST_ROWS ? (long) count : 0;
    }

    private static boolean isZero(double[] entries) {
        return Arrays.stream(entries).allMatch(entry -> entry == 0);
    }
}
