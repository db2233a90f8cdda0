package dev.gramsift.quality;

import dev.gramsift.bench.DataFile;
import dev.gramsift.cli.Cli;
import dev.gramsift.model.Solution;
import dev.gramsift.testing.Shared;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints how far each method is from the best known support, on every public problem. */
public final class Quality {
    private Quality() {}

    /** The objective of each method on one problem, in the order of the table's columns. */
    private record Result(String data, int k, double known, boolean proved, List<Double> objectives) {}

    public static void main(String[] args) {
        List<String[]> problems = Shared.cells(Shared.path("expected/selections.csv"));
        print(problems, false, "Best known R²", List.of("Greedy", "Refined", "Forward", "OMP", "Lasso"));
        print(problems, true, "Best known variance", List.of("Greedy", "Refined", "Forward", "Thresholding"));
        GeneratedProblems.print();
    }

    static String stem(String file) {
        return file.replaceAll("(_corr|_sample)?\\..*", "");
    }

    private static Result solve(String file, String target, int k, double known) {
        boolean pca = target.isEmpty();
        String command = "select --json -k " + k + (pca ? " --matrix" : " --target " + target);
        Solution refined = Cli.run(command, Shared.data(file)).solution();
        DataFile data = DataFile.read(file);
        List<Double> objectives =
                new ArrayList<>(List.of(refined.greedy().roots().get(k), refined.objective()));
        if (pca) {
            PcaBaselines baselines = new PcaBaselines(data.rows());
            objectives.addAll(List.of(baselines.forward(k), baselines.thresholding(k)));
        } else {
            RegressionBaselines baselines =
                    new RegressionBaselines(data.rows(), data.names().indexOf(target));
            objectives.addAll(List.of(baselines.forward(k), baselines.matchingPursuit(k), baselines.lasso(k)));
        }
        return new Result(stem(file), k, known, refined.optimal(), objectives);
    }

    private static void print(List<String[]> problems, boolean pca, String known, List<String> methods) {
        List<Result> results = problems.stream()
                .filter(row -> row[1].equals(pca ? "pca" : "regression"))
                .map(row -> solve(row[0], row[2], Integer.parseInt(row[3]), Double.parseDouble(row[6])))
                .toList();
        row(List.of("Data", "k", known), methods.stream(), "Proved");
        row(List.of("---", "---:", "---:"), methods.stream().map(method -> "---:"), "---");
        for (Result result : results) {
            row(
                    List.of(result.data, Integer.toString(result.k), String.format(Locale.ROOT, "%.6f", result.known)),
                    result.objectives.stream().map(objective -> format(ratio(objective, result.known, pca))),
                    result.proved ? "yes" : "");
        }
        List<String> means = new ArrayList<>();
        List<String> reached = new ArrayList<>();
        for (int m = 0; m < methods.size(); m++) {
            double logs = 0;
            int count = 0;
            for (Result result : results) {
                logs += Math.log(ratio(result.objectives.get(m), result.known, pca));
                count += result.objectives.get(m) >= result.known - 1e-6 ? 1 : 0;
            }
            means.add(format(Math.exp(logs / results.size())));
            reached.add(Integer.toString(count));
        }
        row(List.of("**Geometric mean**", "", ""), means.stream(), "");
        row(
                List.of("**Reached, of " + results.size() + "**", "", ""),
                reached.stream(),
                Long.toString(results.stream().filter(Result::proved).count()));
        System.out.println();
    }

    /** Above 1 is worse than the best known. */
    private static double ratio(double objective, double known, boolean pca) {
        return pca ? known / objective : (1 - objective) / (1 - known);
    }

    private static String format(double ratio) {
        return String.format(Locale.ROOT, "%.4f", ratio);
    }

    private static void row(List<String> first, Stream<String> middle, String last) {
        System.out.println("| " + String.join(" | ", first) + " | " + middle.collect(Collectors.joining(" | ")) + " | "
                + last + " |");
    }
}
