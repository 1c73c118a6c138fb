package org.ecotone.linear;

import java.util.Arrays;
import java.util.SplittableRandom;
/** Loops over plain arrays. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** The largest magnitude, or NaN if any entry is. */
  public static double peak(double[] a) {
    double peak = 0;
    for (double value : a) {
      peak = Math.max(peak, Math.abs(value));
    }
    return peak;
  }

  /** Adds {@code factor} times x to y. */
  public static void add(double[] y, double factor, double[] x) {
    add(y, factor, x, 0, y.length);
  }

  /** The same on a stretch. Equal indices on both sides let the JIT vectorise it. */
  static void add(double[] y, double factor, double[] x, int from, int to) {
    for (int i = from; i < to; i++) {
      y[i] += factor * x[i];
    }
  }

  /** A new vector, y plus {@code factor} times x. */
  public static double[] sum(double[] y, double factor, double[] x) {
    double[] result = y.clone();
    add(result, factor, x);
    return result;
  }

  public static double[] scaled(double factor, double[] x) {
    return sum(new double[x.length], factor, x);
  }

  public static double[] product(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] * b[i];
    }
    return result;
  }

  public static double[] quotient(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] / b[i];
    }
    return result;
  }

  /** The same irregular vector on every run, with entries between −1 and 1. */
  public static double[] noise(int size) {
    SplittableRandom random = new SplittableRandom(size);
    double[] result = new double[size];
    Arrays.setAll(result, i -> random.nextDouble(-1, 1));
    return result;
  }
}
