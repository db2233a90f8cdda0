package dev.gramsift.moments;

import dev.gramsift.model.BadInputException;
import dev.gramsift.model.Missing;
import dev.gramsift.model.Names;
import dev.gramsift.model.Task;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Which columns a model uses, and what it does with gaps and text. Names are as the user typed them.
 *
 * @param features names or globs; empty for all
 * @param minCoverage the share of a window's weight in which a feature needs a value to be a candidate
 * @param maxCategories a text column with more levels in a window is left out
 * @param maxColumns the most columns that a window may have, each level of a category counting as one
 */
public record ColumnRules(
        Task task,
        List<String> targets,
        List<String> features,
        List<String> ignored,
        boolean intercept,
        Missing missing,
        double minCoverage,
        int maxCategories,
        int maxColumns) {
    public static final double DEFAULT_MIN_COVERAGE = 0.5;
    public static final int DEFAULT_MAX_CATEGORIES = 64;
    public static final int DEFAULT_MAX_COLUMNS = 20_000;

    /** Every column, and no target. */
    public static final ColumnRules ALL = new ColumnRules(
            Task.PCA,
            List.of(),
            List.of(),
            List.of(),
            true,
            Missing.MEAN,
            DEFAULT_MIN_COVERAGE,
            DEFAULT_MAX_CATEGORIES,
            DEFAULT_MAX_COLUMNS);

    public ColumnRules {
        targets = List.copyOf(targets);
        features = List.copyOf(features);
        ignored = List.copyOf(ignored);
        String name = Names.of(task);
        boolean supervised = task == Task.REGRESSION || task == Task.DISCRIMINANT;
        BadInputException.check(!supervised || !targets.isEmpty(), "--task %s needs a --target", name);
        BadInputException.check(
                supervised || targets.isEmpty(), "--task %s has no target; leave a column out with --ignore", name);
        BadInputException.check(
                task != Task.DISCRIMINANT || targets.size() == 1,
                "--task discriminant takes one --target, the class label");
        BadInputException.check(
                task != Task.DISCRIMINANT || intercept,
                "--task discriminant compares class means, so it cannot take --no-intercept");
        BadInputException.check(Set.copyOf(targets).size() == targets.size(), "--target names a column twice");
        BadInputException.check(
                minCoverage >= 0 && minCoverage <= 1, "--min-coverage must be between 0 and 1, not %s", minCoverage);
        BadInputException.check(
                maxCategories >= 2 && maxCategories <= 10_000,
                "--max-categories must be between 2 and 10000, not %s",
                maxCategories);
        BadInputException.check(maxColumns >= 1, "--max-columns must be at least 1, not %s", maxColumns);
    }

    /** A required feature need not be repeated among the features. */
    public static List<String> withRequired(List<String> features, List<String> required) {
        return features.isEmpty()
                ? features
                : Stream.concat(features.stream(), required.stream()).toList();
    }

    /** Returns those of the names that may be selected. */
    Set<String> candidates(List<String> names) {
        Set<String> kept = new HashSet<>(features.isEmpty() ? names : List.of());
        features.forEach(typed -> kept.addAll(Names.matching(typed, names)));
        ignored.forEach(typed -> Names.matching(typed, names).forEach(kept::remove));
        for (String target : targets) {
            int position = Names.find(target, names);
            if (position >= 0) {
                kept.remove(names.get(position));
            }
        }
        return kept;
    }
}
