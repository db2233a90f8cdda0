package dev.gramsift.select;

import java.util.Arrays;

/** Operations on small sets of feature numbers. Each returns a new array. */
final class Supports {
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

    static boolean contains(int[] features, int wanted) {
        for (int feature : features) {
            if (feature == wanted) {
                return true;
            }
        }
        return false;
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
