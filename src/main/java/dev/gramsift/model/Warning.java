package dev.gramsift.model;

import java.util.List;

/**
 * Something that a consumer of a selection should know.
 *
 * @param code stable, such as {@code constant-feature}
 * @param features the features that it is about; may be empty
 * @param message a sentence for people, which does not repeat the features
 */
public record Warning(String code, List<String> features, String message) {
    public Warning {
        features = List.copyOf(features);
    }
}
