package dev.gramsift.select;

import java.util.Arrays;

/** Operations on small sets of feature numbers. Each returns a new array. */
final class Supports {
    static final int[] NONE = {};

    private Supports() {}

    static int[] sorted(int[] features) {
        int[] sorted = features.clone();
        Arrays.sort(sorted);
        return sorted;
    }

    static int[] with(int[] features, int added) {
        int[] larger = Arrays.copyOf(features, features.length + 1);
        larger[features.length] = added;
        return larger;
    }

    static int[] withoutPosition(int[] features, int position) {
        int[] smaller = Arrays.copyOf(features, features.length - 1);
        System.arraycopy(features, position + 1, smaller, position, smaller.length - position);
        return smaller;
    }

    static int[] without(int[] features, int removed) {
        return withoutPosition(features, positionOf(features, removed));
    }

    static boolean contains(int[] features, int wanted) {
        return positionOf(features, wanted) >= 0;
    }

    /** The first position of a feature, or -1. */
    static int positionOf(int[] features, int wanted) {
        for (int position = 0; position < features.length; position++) {
            if (features[position] == wanted) {
                return position;
            }
        }
        return -1;
    }

    /** Puts a value among the largest so far, which are kept ascending, and returns by how much their sum grew. */
    static double keepLargest(double[] ascending, double value) {
        if (!(value > ascending[0])) {
            return 0;
        }
        double growth = value - ascending[0];
        int position = 0;
        for (; position + 1 < ascending.length && ascending[position + 1] < value; position++) {
            ascending[position] = ascending[position + 1];
        }
        ascending[position] = value;
        return growth;
    }

    /** Positions by descending key. Keys are compared in single precision, so that rounding does not break ties. */
    static int[] ranking(double[] keys, int count) {
        long[] packed = new long[count];
        for (int i = 0; i < count; i++) {
            int bits = Float.floatToIntBits(0 - (float) keys[i]);
            packed[i] = (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << Integer.SIZE | i;
        }
        Arrays.sort(packed);
        int[] positions = new int[count];
        for (int i = 0; i < count; i++) {
            positions[i] = (int) packed[i];
        }
        return positions;
    }
}
