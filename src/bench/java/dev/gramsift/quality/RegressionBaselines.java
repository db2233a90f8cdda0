package dev.gramsift.quality;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** The usual quick ways to a sparse regression, on standardised columns. Each returns R² after a least-squares refit. */
final class RegressionBaselines {
    /** The lasso's path is followed until its penalty has fallen to this share of the first. */
    private static final double LEAST_PENALTY = 1e-8;

    private final SimpleMatrix gram;
    private final SimpleMatrix cross;
    private final List<Integer> all;

    RegressionBaselines(double[][] rows, int target) {
        SimpleMatrix data = new SimpleMatrix(rows);
        for (int j = 0; j < data.getNumCols(); j++) {
            SimpleMatrix centred = data.getColumn(j).minus(data.getColumn(j).elementSum() / rows.length);
            data.setColumn(j, centred.divide(centred.normF()));
        }
        SimpleMatrix correlations = data.transpose().mult(data);
        List<Integer> features = IntStream.range(0, data.getNumCols())
                .filter(j -> j != target)
                .boxed()
                .toList();
        this.gram = Greedily.pick(correlations, features, features);
        this.cross = Greedily.pick(correlations, features, List.of(target));
        this.all = IntStream.range(0, features.size()).boxed().toList();
    }

    double forward(int k) {
        return r2(Greedily.grow(
                List.of(), k, all.size(), (chosen, j) -> isIndependent(j, chosen) ? r2(Greedily.with(chosen, j)) : 0));
    }

    /** Orthogonal matching pursuit: adds the column that is most correlated with the residual. */
    double matchingPursuit(int k) {
        return r2(Greedily.grow(
                List.of(),
                k,
                all.size(),
                (chosen, j) -> Math.abs(cross.get(j) - fitted(column(cross, chosen), chosen, j))));
    }

    /** The best support of at most k columns anywhere on the exact path, by least angle regression (Efron and others). */
    double lasso(int k) {
        SimpleMatrix coefficients = new SimpleMatrix(all.size(), 1);
        List<Integer> active =
                new ArrayList<>(List.of(Greedily.best(IntStream.range(0, all.size()), j -> Math.abs(cross.get(j)))));
        double penalty = cross.elementMaxAbs();
        double best = 0;
        for (int changed = active.get(0);
                changed >= 0 && active.size() <= 2 * k && penalty > LEAST_PENALTY * cross.elementMaxAbs(); ) {
            best = active.size() <= k ? Math.max(best, r2(active)) : best;
            SimpleMatrix correlations = cross.minus(gram.mult(coefficients));
            SimpleMatrix signs =
                    column(correlations, active).elementOp((int row, int column, double value) -> Math.signum(value));
            SimpleMatrix direction = Greedily.pick(gram, active, active).solve(signs);
            SimpleMatrix slopes = Greedily.pick(gram, all, active).mult(direction);
            double step = penalty;
            changed = -1;
            for (int j : all) {
                double until = active.contains(j)
                        ? positive(-coefficients.get(j) / direction.get(active.indexOf(j)))
                        : Math.min(
                                catchUp(penalty, correlations.get(j), slopes.get(j)),
                                catchUp(penalty, -correlations.get(j), -slopes.get(j)));
                if (until < step && (active.contains(j) || isIndependent(j, active))) {
                    step = until;
                    changed = j;
                }
            }
            for (int a = 0; a < active.size(); a++) {
                int j = active.get(a);
                coefficients.set(j, j == changed ? 0 : coefficients.get(j) + step * direction.get(a));
            }
            penalty -= step;
            if (!active.remove(Integer.valueOf(changed))) {
                active.add(changed);
            }
        }
        return best;
    }

    /** The step after which a correlation has risen to the falling penalty. */
    private static double catchUp(double penalty, double correlation, double slope) {
        return slope < 1 ? Math.max(0, penalty - correlation) / (1 - slope) : Double.POSITIVE_INFINITY;
    }

    private static double positive(double step) {
        return step > 0 ? step : Double.POSITIVE_INFINITY;
    }

    private double r2(List<Integer> support) {
        SimpleMatrix products = column(cross, support);
        return products.dot(Greedily.pick(gram, support, support).solve(products));
    }

    private boolean isIndependent(int j, List<Integer> chosen) {
        return 1 - fitted(Greedily.pick(gram, chosen, List.of(j)), chosen, j) > 1e-11;
    }

    /** The product of column j with the fit of a vector, of which the products with the chosen columns are given. */
    private double fitted(SimpleMatrix products, List<Integer> chosen, int j) {
        return chosen.isEmpty()
                ? 0
                : Greedily.pick(gram, chosen, List.of(j))
                        .dot(Greedily.pick(gram, chosen, chosen).solve(products));
    }

    private static SimpleMatrix column(SimpleMatrix vector, List<Integer> rows) {
        return Greedily.pick(vector, rows, List.of(0));
    }
}
