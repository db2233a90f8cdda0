package dev.gramsift.quality;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** The usual quick ways to a sparse component. Each returns the variance that its support reaches. */
final class PcaBaselines {
    private final SimpleMatrix matrix;

    PcaBaselines(double[][] correlations) {
        this.matrix = new SimpleMatrix(correlations);
    }

    /** Every single column has variance one, so this starts from the best pair. */
    double forward(int k) {
        int n = matrix.getNumRows();
        int pair =
                Greedily.best(IntStream.range(0, n * n).filter(at -> at / n < at % n), at -> Math.abs(matrix.get(at)));
        return variance(
                Greedily.grow(List.of(pair / n, pair % n), k, n, (chosen, j) -> variance(Greedily.with(chosen, j))));
    }

    /** Keeps the k largest loadings of the first principal component. */
    double thresholding(int k) {
        SimpleMatrix loadings = matrix.svd().getU().getColumn(0);
        return variance(Greedily.grow(List.of(), k, matrix.getNumRows(), (chosen, j) -> Math.abs(loadings.get(j))));
    }

    private double variance(List<Integer> support) {
        return Greedily.pick(matrix, support, support).svd().getSingleValue(0);
    }
}
