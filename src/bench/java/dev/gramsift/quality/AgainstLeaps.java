package dev.gramsift.quality;

import dev.gramsift.Gramsift;
import dev.gramsift.bench.DataFile;
import dev.gramsift.bench.Report;
import dev.gramsift.linalg.Kernels;
import dev.gramsift.model.Columns;
import dev.gramsift.model.Names;
import dev.gramsift.model.Row;
import dev.gramsift.model.Search;
import dev.gramsift.model.Solution;
import dev.gramsift.testing.Leaps;
import dev.gramsift.testing.Shared;
import dev.gramsift.testing.Streams;
import java.util.Arrays;
import java.util.List;

/** Times whole selections, from rows in memory to the fit, beside R's leaps on the same rows. */
public final class AgainstLeaps {
    private static final long WARM_UP_NANOS = 3_000_000_000L;
    private static final int RUNS = 30;

    private AgainstLeaps() {}

    public static void main(String[] args) {
        Kernels.awaitVectorKernels();
        compare("communities.csv.gz", "murders", 10, Search.REFINE);
        compare("gasoline.csv", "octane", 10, Search.REFINE);
        compare("diabetes64.csv.gz", "y", 8, Search.EXACT);
        compare("communities.csv.gz", "murders", 5, Search.EXACT);
    }

    private static void compare(String file, String target, int k, Search search) {
        DataFile data = DataFile.read(file);
        Columns columns = Columns.of(data.names());
        List<Row> rows = Arrays.stream(data.rows())
                .map(values -> Row.of(columns, values))
                .toList();
        Gramsift.Builder builder = Gramsift.builder().target(target).k(k).search(search);
        Solution ours = Streams.solve(builder, rows);
        for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS; ) {
            Streams.solve(builder, rows);
        }
        double millis = Double.POSITIVE_INFINITY;
        for (int run = 0; run < RUNS; run++) {
            long start = System.nanoTime();
            Streams.solve(builder, rows);
            millis = Math.min(millis, (System.nanoTime() - start) / 1e6);
        }

        boolean exact = search == Search.EXACT;
        String method = exact ? "exhaustive" : "seqrep";
        Leaps theirs = Leaps.run(Shared.data(file), target, k, method, exact ? 2 : RUNS);
        String work = "`%s`, %s, k = %d".formatted(Names.of(search), Quality.stem(file), k);
        Report.speedUp(work, millis, "leaps " + method, theirs.millis(), exact ? 10 : 1);
        Report.check(
                "its loss",
                Report.number(ours.loss()),
                "leaps " + method + ": " + Report.number(theirs.loss()),
                exact ? "the same, proved" : "lower",
                exact
                        ? ours.optimal() && Math.abs(ours.loss() - theirs.loss()) < 1e-9
                        : ours.loss() < theirs.loss() - 1e-9);
    }
}
