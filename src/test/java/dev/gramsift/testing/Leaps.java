package dev.gramsift.testing;

import java.nio.file.Path;
import java.util.List;

/**
 * What R's package leaps chose for one size.
 *
 * @param loss 1 − R², refitted by {@code lm.fit}
 * @param millis the least processor time that {@code regsubsets} took, with the file already read
 */
public record Leaps(List<String> support, double loss, double millis) {
    /** Given dependent columns, an exhaustive regsubsets searches a size more than asked, so they are dropped first. */
    private static final String SCRIPT = """
            a <- commandArgs(TRUE)
            table <- read.csv(a[1], check.names = FALSE)
            x <- as.matrix(table[names(table) != a[2]])
            y <- table[[a[2]]]
            k <- as.integer(a[3])
            if (nrow(x) > ncol(x)) {
              q <- qr(scale(x))
              x <- x[, sort(q$pivot[seq_len(q$rank)])]
            }
            seconds <- Inf
            sink(nullfile())
            for (i in seq_len(as.integer(a[5]))) {
              time <- system.time(fit <- leaps::regsubsets(x, y, nvmax = k, method = a[4], really.big = TRUE))
              seconds <- min(seconds, time[["user.self"]] + time[["sys.self"]])
            }
            sink()
            chosen <- fit$xnames[fit$lopt[k * (k + 1) / 2 + 1 + seq_len(k), 1]]
            loss <- sum(lm.fit(cbind(1, x[, chosen]), y)$residuals^2) / sum((y - mean(y))^2)
            cat(sprintf("%.15g", c(loss, 1000 * seconds)), chosen, sep = "\\n")
            """;

    /** Skips the calling test where R is not installed. */
    public static Leaps run(Path file, String target, int k, String method, int repeats) {
        List<String> lines = Child.run(
                        Child.command(Tools.find("Rscript"), "-", file, target, k, method, repeats), SCRIPT)
                .succeeded()
                .out()
                .lines()
                .toList();
        return new Leaps(
                lines.subList(2, lines.size()), Double.parseDouble(lines.get(0)), Double.parseDouble(lines.get(1)));
    }
}
