package org.ecotone.query;

/** How something is written, what it means, and a line that runs at an empty prompt. */
public record Help(String form, String meaning, String example) {
  // The models that examples ask about.
  public static final String VOLE =
      "param L = 6; "
          + "patch meadow = interval(L); "
          + "species vole { diffusion 1; growth vole*(1 - vole); boundary absorbing }; ";
  public static final String LAKE =
      "param K = 4; "
          + "species alga { growth logistic(alga, 1, K) }; "
          + "species grazer { mortality 0.5 }; "
          + "grazer eats alga by holling2(2, 0.5) yield 0.625; ";
  public static final String PLOTS =
      "patch plot[n in 1..3] = square(4 + n); "
          + "species aphid { diffusion 1; growth aphid*(1 - aphid); boundary absorbing }; "
          + "foragers bird over plot { total 5; immigration 1; emigration 1/mean(aphid); fast }; "
          + "bird eats aphid by linear(1); ";
  public static final String ALLEE =
      "param h = 0.1; " + "species fish { growth fish*(1 - fish)*(fish - 0.2) - h*fish }; ";
}
