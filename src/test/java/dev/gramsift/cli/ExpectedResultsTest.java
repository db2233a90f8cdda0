package dev.gramsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.gramsift.model.Selection;
import dev.gramsift.model.Solution;
import dev.gramsift.model.Window;
import dev.gramsift.testing.Shared;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The reference results beside the checkout, computed with NumPy, through the command line. */
class ExpectedResultsTest {
    @Test
    void greedyOrdersAndRoots() {
        List<String[]> expected = Shared.cells(Shared.path("expected/selections.csv"));
        for (String[] row : expected.subList(1, expected.size())) {
            String task = row[1].equals("pca") ? "--matrix --task pca" : "--target " + row[2];
            Solution.Greedy greedy = Cli.run(
                            "select --search greedy --json " + task + " -k " + row[3], Shared.data(row[0]))
                    .solution()
                    .greedy();
            double[] roots = Arrays.stream(row[5].split(" "))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertThat(greedy.roots().stream().mapToDouble(Double::doubleValue).toArray())
                    .as("%s at k = %s", row[0], row[3])
                    .containsExactly(roots, within(1e-6));
            assertThat(greedy.order()).as("%s at k = %s", row[0], row[3]).containsExactly(row[4].split(" "));
        }
    }

    @Test
    void weeklyWindowsOfTheAppliances() {
        List<String[]> expected = Shared.cells(Shared.path("expected/appliances_weeks.csv"));
        List<Selection> events = Cli.run(
                        "select --target Appliances --time-column date --window 7d --slide 1d -k 5 --search greedy --scale-drift 0 --json",
                        Shared.data("appliances_energy.csv.gz"))
                .events();
        assertThat(events).hasSize(expected.size() - 1);
        for (int w = 0; w < events.size(); w++) {
            String[] row = expected.get(w + 1);
            Window window = events.get(w).window();
            Solution solution = events.get(w).solution().orElseThrow();
            assertThat(List.of(
                            window.format(window.start()),
                            window.format(window.end()),
                            Long.toString(window.rows()),
                            String.join(" ", solution.greedy().order())))
                    .containsExactly(Arrays.copyOf(row, 4));
            assertThat(solution.loss()).isCloseTo(Double.parseDouble(row[4]), within(1e-8));
        }
    }
}
