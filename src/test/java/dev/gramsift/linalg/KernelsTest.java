package dev.gramsift.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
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
    void dotProductsAgreeToTheLastBitOnEveryLengthAndStart() {
        KernelSet vector = vector();
        double[][] pair = Matrices.gaussian(2, 110, random);
        for (int from = 0; from < 9; from++) {
            for (int to = from; to <= 110; to++) {
                BigDecimal exact = BigDecimal.ZERO;
                for (int i = from; i < to; i++) {
                    exact = exact.add(new BigDecimal(pair[0][i]).multiply(new BigDecimal(pair[1][i])));
                }
                assertThat(vector.dot(pair[0], pair[1], from, to))
                        .isEqualTo(TWIN.dot(pair[0], pair[1], from, to))
                        .isCloseTo(exact.doubleValue(), within(1e-15 * (to - from)));
            }
        }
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
