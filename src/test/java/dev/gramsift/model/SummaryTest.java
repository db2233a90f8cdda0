package dev.gramsift.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.gramsift.linalg.Decomposition;
import dev.gramsift.linalg.SymmetricMatrix;
import dev.gramsift.testing.Streams;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SummaryTest {
    private static final Columns AB = Columns.of("a", "b");

    /** Rows are separated by semicolons. */
    private static double[][] matrix(String text) {
        return Arrays.stream(text.split("; ", -1))
                .map(row -> Arrays.stream(row.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static Summary gram(List<Row> rows, double shift) {
        int n = rows.get(0).columns().size();
        double[] sums = new double[n];
        double[][] gram = new double[n][n];
        for (Row row : rows) {
            for (int i = 0; i < n; i++) {
                sums[i] += row.values()[i] + shift;
                for (int j = 0; j < n; j++) {
                    gram[i][j] += (row.values()[i] + shift) * (row.values()[j] + shift);
                }
            }
        }
        return Summary.gram(rows.get(0).columns(), rows.size(), sums, gram);
    }

    @Property(tries = 60, seed = "1")
    void theGramMatrixOfAnyRowsGivesTheirScatter(@ForAll long seed, @ForAll @IntRange(min = 1, max = 30) int count) {
        List<Row> rows = Streams.rows(seed, count, 12);
        Summary summary = gram(rows, 100);
        assertThat(summary.scatter()).containsExactly(Streams.summary(rows).scatter(), within(1e-8));
        assertThat(summary.rows()).isEqualTo(count);
        assertThat(summary.warnings()).isEmpty();
    }

    @Property(tries = 20, seed = "1")
    void aSingularCorrelationTableRoundedToThreeDecimalsIsMended(@ForAll long seed) {
        Summary exact = Streams.summary(Streams.rows(seed, 10, 39));
        double[][] scatter =
                SymmetricMatrix.Dense.ofTriangle(40, exact.scatter()).entries();
        double[][] table = IntStream.range(0, 40)
                .mapToObj(i -> IntStream.range(0, 40)
                        .mapToDouble(
                                j -> Math.rint(1000 * scatter[i][j] / Math.sqrt(scatter[i][i] * scatter[j][j])) / 1000)
                        .toArray())
                .toArray(double[][]::new);
        Summary summary = Summary.covariance(exact.columns(), 2, null, table, 1);
        SymmetricMatrix.Dense mended = SymmetricMatrix.Dense.ofTriangle(40, summary.scatter());
        assertThat(summary.warnings()).extracting(Warning::code).containsExactly("rounded-matrix");
        assertThat(Arrays.stream(Decomposition.values(mended))).allMatch(value -> value > -1e-12);
        assertThat(mended.entries()[0]).containsExactly(table[0], within(0.005));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e6, 1e9, 1e12})
    void cancellationGivesAWarningAndNoNegativeVariance(double shift) {
        Summary summary = gram(Streams.rows(1, 50, 3), shift);
        assertThat(summary.warnings())
                .filteredOn(warning -> warning.code().equals("cancellation"))
                .singleElement()
                .satisfies(warning -> assertThat(warning.features()).contains("x0"));
        assertThat(Arrays.stream(
                        SymmetricMatrix.Dense.ofTriangle(4, summary.scatter()).diagonal()))
                .allMatch(variance -> variance >= 0);
    }

    @Test
    void aConstantColumnIsExactlyConstant() {
        Summary summary =
                gram(IntStream.range(0, 1000).mapToObj(i -> Row.of(AB, 0.1, i)).toList(), 0);
        assertThat(summary.scatter()).startsWith(0, 0);
        assertThat(summary.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5  | 1 0                 | 1 rows for 2 columns
            5  | 1 0; 0              | square or a lower triangle
            5  | 1 0.5; 0.2 1        | not symmetric
            5  | 1; Infinity 1       | finite
            5  | -1; 0 1             | negative for "a"
            5  | 0; 1 1              | "a" has no variance
            5  | 1; 1.01 1           | not positive semidefinite
            5  | 1e-12; 2 1e12       | not positive semidefinite
            1  | 1; 0 1              | more than ddof
            -5 | 1; 0 1              | not negative
            """)
    void whatNoRowsCanGiveIsRefused(double count, String matrix, String cause) {
        assertThatThrownBy(() -> Summary.covariance(AB, count, null, matrix(matrix), 1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void sumsMustFitTheMatrix() {
        assertThatThrownBy(() -> Summary.gram(AB, 2, new double[] {40, 7}, matrix("10; 17 29")))
                .hasMessageContaining("negative variance");
        assertThatThrownBy(() -> Summary.gram(AB, 2, new double[] {4}, matrix("10; 17 29")))
                .hasMessageContaining("1 values for 2 columns");
    }

    @Test
    void aPencilNeedsADefiniteConstraintButAnyObjective() {
        assertThat(Pencil.of(AB, matrix("-1 2; 2 0"), matrix("1e-9; 0 1e9")).a0())
                .containsExactly(-1, 2, 0);
        assertThatThrownBy(() -> Pencil.of(AB, matrix("1; 0 1"), matrix("1; 1 1")))
                .hasMessageContaining("positive definite");
    }
}
