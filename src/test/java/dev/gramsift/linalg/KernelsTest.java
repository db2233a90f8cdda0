package dev.gramsift.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import org.ejml.data.Complex_F64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelsTest {
    private static final KernelSet TWIN = new ScalarKernels();

    private final Random random = new Random(1);

    private static KernelSet vector() {
        assumeTrue(ScalarKernels.FUSED, "the vector kernels are not used without fused multiply-add");
        KernelSet vector = KernelChoice.loadVectorKernels();
        assertThat(vector).isNotNull().isNotInstanceOf(ScalarKernels.class);
        return vector;
    }

    @Test
    void dotProductsAgreeToTheLastBitOnEveryLength() {
        KernelSet vector = vector();
        double[][] pair = Matrices.gaussian(2, 110, random);
        BigDecimal exact = BigDecimal.ZERO;
        for (int n = 0; n < 110; n++) {
            assertThat(vector.dot(pair[0], pair[1], n))
                    .isEqualTo(TWIN.dot(pair[0], pair[1], n))
                    .isCloseTo(exact.doubleValue(), within(1e-15 * n));
            exact = exact.add(new BigDecimal(pair[0][n]).multiply(new BigDecimal(pair[1][n])));
        }
    }

    @Test
    void secularSumsAgreeToTheLastBitOnEveryLengthAndStart() {
        KernelSet vector = vector();
        double[] poles = random.doubles(40).toArray();
        double[] weights = Matrices.gaussian(1, 40, random)[0];
        for (int from = 0; from < 9; from++) {
            double[] expected = new double[2];
            for (int to = from; to < 40; to++) {
                double[] byTwin = {9, 9};
                double[] byVector = {9, 9};
                TWIN.secularSums(poles, weights, 1, 0.5, from, to, byTwin);
                vector.secularSums(poles, weights, 1, 0.5, from, to, byVector);

                assertThat(byVector).containsExactly(byTwin).containsExactly(expected, within(1e-12));
                expected[0] += weights[to] * weights[to] / (poles[to] - 1.5);
                expected[1] += Math.pow(weights[to] / (poles[to] - 1.5), 2);
            }
        }
    }

    @Test
    void entrywiseKernelsAgreeToTheLastBitAndTouchNothingOutside() {
        KernelSet vector = vector();
        double a = 0.7;
        double b = -1.3;
        for (int n = 0; n <= 35; n++) {
            double[][] x = Matrices.gaussian(2, 36, random);
            double[][] expected = Matrices.gaussian(8, 36, random);
            double[][] byTwin = copy(expected);
            double[][] byVector = copy(expected);

            applyEntrywise(TWIN, a, b, x, byTwin, n);
            applyEntrywise(vector, a, b, x, byVector, n);

            for (int i = 0; i < n; i++) {
                var factor = new Complex_F64(a, b);
                var entry = new Complex_F64(x[0][i], x[1][i]);
                Complex_F64 product = factor.times(entry);
                expected[0][i] += a * entry.real;
                expected[1][i] = entry.real * entry.imaginary;
                expected[2][i] += product.real;
                expected[3][i] += product.imaginary;
                expected[4][i] += product.times(entry).real;
                expected[5][i] += product.times(entry).imaginary;
                expected[6][i] += product.real;
                expected[7][i] += 2 * (Math.abs(entry.real) + Math.abs(entry.imaginary));
            }
            assertThat(byVector).isDeepEqualTo(byTwin);
            for (int row = 0; row < expected.length; row++) {
                assertThat(byTwin[row]).containsExactly(expected[row], within(1e-13));
            }
        }
    }

    private static void applyEntrywise(KernelSet kernels, double a, double b, double[][] x, double[][] out, int n) {
        kernels.axpy(a, x[0], out[0], n);
        kernels.multiplyEntries(x[0], x[1], out[1], n);
        kernels.addComplexMultiple(a, b, x[0], x[1], out[2], out[3], n);
        kernels.addComplexSquares(a, b, x[0], x[1], out[4], out[5], n);
        kernels.addRealParts(a, b, x[0], x[1], out[6], out[7], n);
    }

    @ParameterizedTest
    @CsvSource({"2, 0, 3", "1, 1, 1", "5, 48, 17", "7, 49, 5", "42, 100, 33"})
    void aProductWithSquaresEqualsThatOfTheSquaredMatrix(int rows, int depth, int columns) {
        double[][] a = Matrices.gaussian(rows, depth, random);
        double[][] b = Matrices.gaussian(depth, columns, random);
        double[][] squares = Arrays.stream(b)
                .map(row -> Arrays.stream(row).map(x -> x * x).toArray())
                .toArray(double[][]::new);
        double[][] expected = Matrices.gaussian(rows, columns + 1, random);
        double[][] actual = copy(expected);

        Kernels.multiplySquaresAdd(a, b, actual, rows, depth, columns);

        TWIN.multiplyAdd(a, squares, expected, rows, depth, columns);
        assertThat(actual).isDeepEqualTo(expected);
    }

    /** One short of, at and one past a tile, a packed block and the twin's pass. */
    @ParameterizedTest
    @CsvSource({
        "0, 3, 3",
        "3, 0, 3",
        "3, 3, 0",
        "1, 1, 1",
        "5, 3, 15",
        "6, 4, 16",
        "7, 5, 17",
        "13, 9, 7",
        "12, 2, 127",
        "6, 3, 128",
        "11, 6, 129",
        "6, 255, 9",
        "2, 256, 16",
        "7, 257, 131",
        "2, 5, 1025"
    })
    void productsAgreeToTheLastBitAndTouchNothingOutside(int rows, int depth, int columns) {
        double[][] a = Matrices.gaussian(rows + 1, depth + 1, random);
        double[][] b = Matrices.gaussian(depth + 1, columns + 1, random);
        double[][] before = Matrices.gaussian(rows + 1, columns + 1, random);
        double[][] byTwin = copy(before);
        double[][] byVector = copy(before);

        TWIN.multiplyAdd(a, b, byTwin, rows, depth, columns);
        vector().multiplyAdd(a, b, byVector, rows, depth, columns);

        assertThat(byVector).isDeepEqualTo(byTwin);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                for (int k = 0; k < depth; k++) {
                    before[i][j] += a[i][k] * b[k][j];
                }
            }
        }
        for (int i = 0; i <= rows; i++) {
            assertThat(byTwin[i]).containsExactly(before[i], within(1e-14 * depth));
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 4", "1, 1", "1, 70", "3, 47", "5, 48", "17, 49", "256, 5", "257, 97", "600, 20"})
    void scatterAddsToTheTriangleAndNothingAfterIt(int count, int n) {
        double[][] rows = Matrices.gaussian(count + 1, n + 2, random);
        double[] triangle = Matrices.gaussian(1, n * (n + 1) / 2 + 3, random)[0];
        double[] expected = triangle.clone();
        double[][] gram = Matrices.gram(Arrays.copyOf(rows, count), n);
        for (int i = 0, at = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                expected[at++] += gram[i][j];
            }
        }

        Kernels.addScatter(rows, count, n, triangle);

        assertThat(triangle).containsExactly(expected, within(1e-14 * count));
    }

    @Test
    void aProductOverwritesWhatWasThere() {
        double[][] c = {{Double.NaN, 9}};

        Kernels.multiply(new double[][] {{1, 2}}, new double[][] {{3}, {4}}, c, 1, 2, 1);

        assertThat(c[0]).containsExactly(11, 9);
    }

    private static double[][] copy(double[][] matrix) {
        return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    }
}
