package dev.gramsift.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gramsift.linalg.Matrices.Shape;
import dev.gramsift.linalg.SymmetricMatrix.Dense;
import dev.gramsift.linalg.SymmetricMatrix.Thin;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecompositionTest {
    @Property(seed = "1", tries = 120)
    void findsAKnownSpectrum(@ForAll Shape shape, @ForAll @IntRange(min = 1, max = 110) int n, @ForAll long seed) {
        double[][] matrix = Matrices.withSpectrum(shape, Matrices.orthogonal(n, new Random(seed)));
        double[] expected = IntStream.range(0, n)
                .mapToDouble(m -> shape.value(m, n))
                .sorted()
                .toArray();

        Spectrum spectrum = Decomposition.of(new Dense(matrix));

        Matrices.assertDecomposes(spectrum, matrix, 2e-13);
        var tolerance = within(1e-13 * Matrices.norm(spectrum));
        assertThat(spectrum.values()).containsExactly(expected, tolerance);
        assertThat(Decomposition.values(new Dense(matrix))).containsExactly(expected, tolerance);
    }

    @Property(seed = "2", tries = 100)
    void divideAndConquerServesSmallOrdersToo(
            @ForAll Shape shape, @ForAll @IntRange(min = 1, max = 40) int n, @ForAll long seed) {
        double[][] basis = Matrices.orthogonal(n, new Random(seed));

        Spectrum spectrum = DivideAndConquer.of(Matrices.withSpectrum(shape, basis));

        Matrices.assertDecomposes(spectrum, Matrices.withSpectrum(shape, basis), 1e-13);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 21, 101})
    void decomposesMatricesWithStructure(int n) {
        double[][] zero = new double[n][n];
        double[][] identity = new double[n][n];
        double[][] ones = new double[n][n];
        double[][] wilkinson = new double[n][n];
        for (int i = 0; i < n; i++) {
            identity[i][i] = 1;
            Arrays.fill(ones[i], 1);
            wilkinson[i][i] = Math.abs(i - n / 2);
            if (i > 0) {
                wilkinson[i][i - 1] = 1;
                wilkinson[i - 1][i] = 1;
            }
        }
        for (double[][] matrix : List.of(zero, identity, ones, wilkinson)) {
            Matrices.assertDecomposes(Decomposition.of(new Dense(matrix)), matrix, 1e-13);
        }
    }

    @ParameterizedTest
    @CsvSource({"8, 1e-140", "8, 1e140", "70, 1e-140", "70, 1e140"})
    void extremeUnitsNeitherOverflowNorVanish(int n, double unit) {
        double[] scales = new double[n];
        Arrays.fill(scales, unit);
        Thin thin = new Thin(n, Matrices.gaussian(n - 2, n, new Random(3))).scaled(scales);
        double[][] matrix = Matrices.gram(thin.rows(), n);

        Matrices.assertDecomposes(Decomposition.of(new Dense(matrix)), matrix, 2e-13);
        Matrices.assertDecomposes(Decomposition.of(thin), matrix, 2e-13);
    }

    @Property(seed = "4", tries = 40)
    void thinRowsGiveOnlyTheirRank(@ForAll @IntRange(min = 1, max = 60) int rank, @ForAll long seed) {
        int n = 75;
        double[][] rows = Matrices.gaussian(rank + 2, n, new Random(seed));
        for (int r = 0; r < rank; r++) {
            Kernels.scale(Math.pow(10, -5.0 * r / rank), rows[r], n);
        }
        Arrays.setAll(rows[rank], j -> rows[0][j] - rows[rank - 1][j] / 3);
        Arrays.fill(rows[rank + 1], 0);

        Spectrum spectrum = Decomposition.of(new Thin(n, rows));

        assertThat(spectrum.values()).hasSize(rank);
        Matrices.assertDecomposes(spectrum, Matrices.gram(rows, n), 1e-13);
    }

    @ParameterizedTest
    @EnumSource
    void openBlasAgreesWithTheJavaMethods(Shape shape) {
        double[][] basis = Matrices.orthogonal(61, new Random(5));
        double[][] matrix = Matrices.withSpectrum(shape, basis);

        Spectrum spectrum = OpenBlasEigen.of(Matrices.withSpectrum(shape, basis), true);

        // The build fetches OpenBLAS for some platforms only.
        assumeTrue(spectrum != null || OS.LINUX.isCurrentOs(), "OpenBLAS did not load");
        Matrices.assertDecomposes(spectrum, matrix, 2e-13);
        assertThat(OpenBlasEigen.of(Matrices.withSpectrum(shape, basis), false).values())
                .containsExactly(Decomposition.values(new Dense(matrix)), within(1e-13 * Matrices.norm(spectrum)));
    }

    @Test
    void nothingDecomposesToNothing() {
        assertThat(Decomposition.of(new Thin(5, new double[0][])).values()).isEmpty();
        assertThat(Decomposition.of(new Dense(new double[0][])).values()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
    void refusesEntriesThatAreNotFinite(double bad) {
        double[][] entries = {{1, bad}, {bad, 1}};

        assertThatThrownBy(() -> Decomposition.of(new Dense(entries))).hasMessageContaining("not finite");
        assertThatThrownBy(() -> Decomposition.of(new Thin(2, new double[][] {entries[0]})))
                .hasMessageContaining("not finite");
    }
}
