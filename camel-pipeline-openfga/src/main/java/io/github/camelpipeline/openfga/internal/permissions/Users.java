package io.github.camelpipeline.openfga.internal.permissions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A set of users, by their numbers in order. The lowest numbers are the types' wildcards.
 *
 * @param named wildcards, and the users who are in by name
 * @param except the users whom those wildcards do not cover
 */
@SuppressWarnings("ArrayRecordComponent")
record Users(int[] named, int[] except) {
    static final Users NONE = new Users(Ids.NONE, Ids.NONE);

    static Users of(int... named) {
        return named.length == 0 ? NONE : new Users(named, Ids.NONE);
    }

    boolean names(int user) {
        return Arrays.binarySearch(named, user) >= 0;
    }

    boolean has(int user, int wildcard) {
        return names(user) || (names(wildcard) && Arrays.binarySearch(except, user) < 0);
    }

    boolean isSame(Users other) {
        return Arrays.equals(named, other.named) && Arrays.equals(except, other.except);
    }

    /** Combines sets, given the number of each user's wildcard. */
    record Algebra(IntUnaryOperator wildcardOf) {
        private enum Operator {
            OR,
            AND,
            BUT_NOT;

            boolean apply(boolean left, boolean right) {
                return this == OR ? left || right : left && right == (this == AND);
            }
        }

        Users union(List<Users> sets) {
            List<Users> parts = new ArrayList<>(sets);
            parts.removeIf(part -> part.named.length == 0);
            if (parts.size() < 2) {
                return parts.isEmpty() ? NONE : parts.get(0);
            }
            Ids all = new Ids();
            for (Users part : parts) {
                for (int user : part.except.length == 0 ? part.named : Ids.NONE) {
                    all.add(user);
                }
            }
            Users union = of(all.all());
            for (Users part : parts) {
                union = part.except.length == 0 ? union : combine(union, part, Operator.OR);
            }
            return union;
        }

        Users intersection(Users left, Users right) {
            return combine(left, right, Operator.AND);
        }

        Users exclusion(Users base, Users subtract) {
            return subtract.named.length == 0 ? base : combine(base, subtract, Operator.BUT_NOT);
        }

        /** The one spelling of a set that names nobody whom a wildcard covers. */
        Users shortest(Users users) {
            int[] named = IntStream.of(users.named)
                    .filter(user -> wildcardOf.applyAsInt(user) == user || !users.names(wildcardOf.applyAsInt(user)))
                    .toArray();
            return named.length == users.named.length ? users : new Users(named, users.except);
        }

        private Users combine(Users left, Users right, Operator operator) {
            Ids named = new Ids();
            Ids except = new Ids();
            for (int[] candidates : List.of(left.named, left.except, right.named, right.except)) {
                for (int user : candidates) {
                    int wildcard = wildcardOf.applyAsInt(user);
                    boolean covered = operator.apply(left.names(wildcard), right.names(wildcard));
                    if (!operator.apply(left.has(user, wildcard), right.has(user, wildcard))) {
                        if (covered) {
                            except.add(user);
                        }
                    } else if (!covered || left.names(user) || (operator != Operator.BUT_NOT && right.names(user))) {
                        named.add(user);
                    }
                }
            }
            return new Users(named.all(), except.all());
        }
    }
}
