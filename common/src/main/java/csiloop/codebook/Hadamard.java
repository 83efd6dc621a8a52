package csiloop.codebook;

import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** Square matrices of 1 and -1 with D^T D = n I and a first column of ones. */
final class Hadamard {
    /** Up to 64, these are all the orders above 1 that exist: 2 and the multiples of 4. */
    static final List<Integer> ORDERS = IntStream.rangeClosed(2, 64)
            .filter(order -> order == 2 || order % 4 == 0)
            .boxed()
            .toList();

    private Hadamard() {}

    /** Sylvester's matrix for a power of two; else the first that applies of Paley I, Paley II and doubling. */
    static int[][] of(int order) {
        if (!ORDERS.contains(order)) {
            throw new IllegalArgumentException("order " + order + " is not among " + ORDERS);
        }
        int[][] matrix = construct(order);
        return fill(order, (row, column) -> matrix[row][0] * matrix[row][column]);
    }

    private static int[][] construct(int order) {
        if (order == 1) {
            return new int[][] {{1}};
        }
        boolean powerOfTwo = Integer.bitCount(order) == 1;
        if (!powerOfTwo && smallestFactor(order - 1) == order - 1) {
            // Paley I: C + I.
            int[][] c = conference(order - 1);
            return fill(order, (row, column) -> row == column ? 1 : c[row][column]);
        }
        int half = order / 2;
        int q = half - 1;
        if (!powerOfTwo && q % 4 == 1 && isPrimeOrItsSquare(q)) {
            // Paley II: [C + I, C - I; C - I, -C - I].
            int[][] c = conference(q);
            return fill(order, (row, column) -> {
                if (row % half == column % half) {
                    return row < half && column < half ? 1 : -1;
                }
                return (row >= half && column >= half ? -1 : 1) * c[row % half][column % half];
            });
        }
        // The Kronecker product with the matrix of order 2: [H, H; H, -H].
        int[][] h = construct(half);
        return fill(order, (row, column) -> (row >= half && column >= half ? -1 : 1) * h[row % half][column % half]);
    }

    /** Order q + 1, with a zero diagonal and C^T C = q I: symmetric if q mod 4 is 1, and skew if it is 3. */
    private static int[][] conference(int q) {
        return fill(q + 1, (row, column) -> {
            if (row == column) {
                return 0;
            } else if (row == 0 || column == 0) {
                return row == 0 || q % 4 == 1 ? 1 : -1;
            }
            return characterOfDifference(row - 1, column - 1, q);
        });
    }

    /**
     * 1 if x - y is a square in GF(q), else -1. For q = p^2, the number a + p b stands for a + b sqrt(d) with d no
     * square modulo p, and that is a square exactly if its norm a^2 - d b^2 is one modulo p.
     */
    private static int characterOfDifference(int x, int y, int q) {
        int p = smallestFactor(q);
        if (p == q) {
            return isSquare(x - y, p) ? 1 : -1;
        }
        int d = IntStream.range(2, p).filter(n -> !isSquare(n, p)).findFirst().orElseThrow();
        int a = x % p - y % p;
        int b = x / p - y / p;
        return isSquare(a * a - d * b * b, p) ? 1 : -1;
    }

    private static boolean isSquare(int n, int prime) {
        return IntStream.range(1, prime).anyMatch(root -> (root * root - n) % prime == 0);
    }

    private static boolean isPrimeOrItsSquare(int n) {
        int p = smallestFactor(n);
        return n == p || n == p * p;
    }

    private static int smallestFactor(int n) {
        return IntStream.rangeClosed(2, n).filter(k -> n % k == 0).findFirst().orElseThrow();
    }

    private static int[][] fill(int order, IntBinaryOperator entry) {
        int[][] matrix = new int[order][order];
        for (int row = 0; row < order; row++) {
            for (int column = 0; column < order; column++) {
                matrix[row][column] = entry.applyAsInt(row, column);
            }
        }
        return matrix;
    }
}
