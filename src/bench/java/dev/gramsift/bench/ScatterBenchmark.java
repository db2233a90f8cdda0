package dev.gramsift.bench;

import dev.gramsift.model.Columns;
import dev.gramsift.model.Row;
import dev.gramsift.moments.Accumulator;
import dev.gramsift.moments.ColumnRules;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** Adds a batch of rows to a window's moments. Unlike the baseline, that includes centring them. */
public class ScatterBenchmark extends Timed {
    static final int N = 500;
    static final int BATCH = 256;

    private final Accumulator accumulator = new Accumulator(ColumnRules.ALL);
    private List<Row> rows;
    private Libraries.OpenBlasMatrix offHeap;

    @Setup
    public void fillBatch() {
        Workload workload = Workload.generate(N - 1, BATCH);
        Columns columns = Columns.of(workload.names());
        rows = Arrays.stream(workload.rows()).map(row -> Row.of(columns, row)).toList();
        offHeap = new Libraries.OpenBlasMatrix(workload.rows(), N);
    }

    @Benchmark
    public Accumulator scatter() {
        rows.forEach(accumulator::add);
        accumulator.fold();
        return accumulator;
    }

    @Benchmark
    public double openBlas() {
        return offHeap.dsyrk();
    }
}
