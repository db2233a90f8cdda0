package dev.gramsift.lpm;

import dev.gramsift.linalg.Decomposition;
import dev.gramsift.linalg.Spectrum;
import dev.gramsift.linalg.SymmetricMatrix;
import dev.gramsift.linalg.TrackedSpectrum;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Greedy conditioning for the characteristic coefficient on any definite pencil: the paper's Algorithm 2.
 *
 * <p>It decomposes t·A1 − A0 at k + 1 values of t. Conditioning on a column is a Schur complement, hence a rank-one
 * update of each decomposition, and each candidate's polynomial is interpolated from its k + 1 values. In all, that is
 * k + 1 decompositions and about k² updates.
 *
 * <p>The values of t lie among the roots of the unconditioned polynomial. Spread over the whole spectrum instead, they
 * give values so large that their rounding errors decide the choice. Interpolation still costs up to 0.6 digits for
 * each unit of k, so the method suits k up to about 20.
 */
public final class CharacteristicMethod {
    /** The share of the spread of the roots by which the checks may be missed. */
    private static final double TOLERANCE = 1e-6;

    /** Widths of the interval of nodes, in standard deviations of the roots. They are odd, to miss zero pivots. */
    private static final double[][] INTERVALS = {{-1.913, 2.071}, {-1.531, 2.897}, {-2.719, 4.373}};

    private final DefinitePencil pencil;
    private final int k;
    private final double from;
    private final double to;
    private final List<Node> nodes;

    private CharacteristicMethod(DefinitePencil pencil, int k, double from, double to) {
        this.pencil = pencil;
        this.k = k;
        this.from = from;
        this.to = to;
        nodes = Arrays.stream(Chebyshev.nodes(k, from, to))
                .mapToObj(t -> new Node(pencil.at(t, to - from)))
                .toList();
    }

    /**
     * Chooses k columns. Ties go to the lowest index.
     *
     * @param a0 any symmetric matrix
     * @param a1 a positive definite matrix
     * @throws dev.gramsift.model.BadInputException if a matrix or k is unfit
     * @throws ArithmeticException if, on each set of nodes tried, a root fell or the last was not the objective
     */
    public static Conditioned solve(double[][] a0, double[][] a1, int k) {
        LpmPolynomial polynomial = LpmPolynomial.characteristic(a0.length, k);
        DefinitePencil pencil = DefinitePencil.of(a0, a1, a0.length);
        if (pencil.flat()) {
            return GreedyChoice.run(a0.length, k, pencil.lower(), chosen -> columns -> pencil.lower());
        }
        double range = pencil.upper() - pencil.lower();
        double mean = rootMoments(polynomial, pencil, pencil.lower())[0] + pencil.lower();
        double deviation = Math.max(Math.sqrt(Math.abs(rootMoments(polynomial, pencil, mean)[1])), 1e-4 * range);
        for (double[] interval : INTERVALS) {
            double unit = k == 1 ? range : deviation;
            Conditioned result =
                    new CharacteristicMethod(pencil, k, mean + interval[0] * unit, mean + interval[1] * unit).run();
            if (passesChecks(result, pencil.objective(result.order()), unit)) {
                return result;
            }
        }
        throw new ArithmeticException("interpolation lost too many digits at k = " + k + "; use LpmConditioning");
    }

    /** The mean of r and of r², over the roots r less a centre, from log p(A1 − s·(A0 − centre·A1)) = Σ log(1 − s·r). */
    private static double[] rootMoments(LpmPolynomial polynomial, DefinitePencil pencil, double centre) {
        double far = 100 * (pencil.upper() - pencil.lower());
        double limit = polynomial.evaluate(pencil.atInfinity());
        double above = Math.log(polynomial.evaluate(pencil.at(centre + far, far)) / limit);
        double below = Math.log(polynomial.evaluate(pencil.at(centre - far, -far)) / limit);
        int k = polynomial.degree();
        return new double[] {(below - above) * far / (2 * k), -(below + above) * far * far / k};
    }

    private static boolean passesChecks(Conditioned result, double objective, double spread) {
        double[] roots = result.roots();
        double margin = TOLERANCE * Math.max(spread, Math.abs(objective - roots[0]));
        return Math.abs(result.objective() - objective) <= margin
                && IntStream.range(1, roots.length).allMatch(i -> roots[i] >= roots[i - 1] - margin);
    }

    private Conditioned run() {
        double first = root(nodes.stream().mapToDouble(node -> node.total(k)).toArray());
        return GreedyChoice.run(pencil.a0().size(), k, first, chosen -> {
            if (chosen.length > 0) {
                nodes.forEach(node -> node.eliminate(chosen[chosen.length - 1]));
            }
            List<double[]> values = nodes.stream()
                    .map(node -> node.conditionals(k - chosen.length))
                    .toList();
            return columns -> root(values.stream()
                    .mapToDouble(byColumn -> byColumn[columns[chosen.length]])
                    .toArray());
        });
    }

    private double root(double[] values) {
        return Chebyshev.through(values, from, to).largestRootBelow(pencil.upper() + (to - from) / 64);
    }

    /** The pencil at one t, less the chosen columns. */
    private static final class Node {
        private final double[][] complement;
        private TrackedSpectrum tracked;
        private double minor = 1;

        Node(double[][] matrix) {
            complement = matrix;
            tracked = fresh();
        }

        private TrackedSpectrum fresh() {
            return new TrackedSpectrum(Decomposition.of(new SymmetricMatrix.Dense(complement)));
        }

        double total(int slots) {
            return minor * Elementary.of(tracked.snapshot().values(), slots);
        }

        /** The sum for column j is Σ_m Q_jm²·λ_m·e_{slots − 1}(λ without m), which needs no subtraction. */
        double[] conditionals(int slots) {
            Spectrum spectrum = tracked.snapshot();
            double[] others = Elementary.leavingEachOut(spectrum.values(), slots - 1);
            double[] sums = new double[complement.length];
            for (int m = 0; m < others.length; m++) {
                double weight = minor * spectrum.values()[m] * others[m];
                double[] vector = spectrum.vectors()[m];
                for (int j = 0; j < sums.length; j++) {
                    sums[j] += weight * vector[j] * vector[j];
                }
            }
            return sums;
        }

        void eliminate(int column) {
            double[] v = complement[column].clone();
            // Only chance makes a pivot exactly zero. The checks then tell whether the stand-in did harm.
            double pivot = v[column] == 0 ? Math.ulp(1.0) : v[column];
            minor *= pivot;
            Matrices.addOuter(complement, -1 / pivot, v);
            Matrices.clear(complement, column);
            if (!tracked.update(-1 / pivot, v)) {
                tracked = fresh();
            }
        }
    }
}
