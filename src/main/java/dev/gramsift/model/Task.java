package dev.gramsift.model;

/** What a support is chosen for. */
public enum Task {
    REGRESSION,
    PCA,
    DISCRIMINANT,
    QCQP
}
