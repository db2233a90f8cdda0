package dev.gramsift.bench;

import dev.gramsift.linalg.Kernels;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** Adds a batch of rows to a scatter matrix. */
public class ScatterBenchmark extends Timed {
    static final int N = 500;
    static final int BATCH = 256;

    private double[][] rows;
    private double[] triangle;
    private Libraries.OpenBlasMatrix offHeap;

    @Setup
    public void fillBatch() {
        rows = Workload.generate(N, BATCH).rows();
        triangle = new double[N * (N + 1) / 2];
        offHeap = new Libraries.OpenBlasMatrix(rows, N);
    }

    @Benchmark
    public double[] scatter() {
        Kernels.addScatter(rows, BATCH, N, triangle);
        return triangle;
    }

    @Benchmark
    public double openBlas() {
        return offHeap.dsyrk();
    }
}
