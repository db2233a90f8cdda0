package dev.gramsift.select;

import dev.gramsift.greedy.GreedyPath;
import dev.gramsift.model.Search;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Runs the chosen search for one problem and size. */
final class SupportSearch {
    private final SelectSettings settings;
    private final Rules rules;

    SupportSearch(SelectSettings settings, Rules rules) {
        this.settings = settings;
        this.rules = rules;
    }

    /** Some support of at most k features must meet the rules. */
    Finding run(Formulation formulation, int k) {
        Problem problem = formulation.problem();
        GreedyPath greedy = formulation.greedy(rules.forGreedy(problem.features(), k));
        Incumbent best = new Incumbent(problem, rules, allowedStart(greedy.order(), k));
        double greedyValue = best.value();
        double bound = problem.upperBound(k);
        return new Finding(k, greedy, greedyValue, best.support(), bound);
    }

    /** Searches on from another support, of at most k features, and keeps the better result. */
    Finding alsoFrom(int[] start, Problem problem, Finding found) {
        if (settings.search() == Search.GREEDY) {
            return found;
        }
        Incumbent best = new Incumbent(problem, rules, found.support());
        best.offer(start);
        return found.withSupport(best.support());
    }

    /** Greedy conditioning takes no feature that depends on the others, even one that a constraint asks for. */
    private int[] allowedStart(int[] order, int k) {
        for (int length = order.length; length > 0; length--) {
            int[] chosen = IntStream.concat(Arrays.stream(rules.required()), Arrays.stream(order, 0, length))
                    .distinct()
                    .toArray();
            Optional<int[]> completed =
                    rules.complete(chosen, k, new Effort(1_000)).filter(rules::allows);
            if (completed.isPresent()) {
                return completed.get();
            }
        }
        return RuleMatcher.anyAllowed(rules, k)
                .filter(support -> support.length > 0)
                .orElse(new int[] {0});
    }
}
