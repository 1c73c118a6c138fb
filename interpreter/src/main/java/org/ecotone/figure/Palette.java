package org.ecotone.figure;

/** Colours that readers with any common colour blindness can tell apart, as 0xRRGGBB. */
final class Palette {
  static final int INK = 0x222222;
  static final int PAPER = 0xFFFFFF;

  /** Okabe and Ito's set, without its yellow, which is faint on white. */
  private static final int[] LINES = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, INK
  };

  /** Viridis, at nine evenly spaced points. */
  private static final int[] RAMP = {
    0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725
  };

  /** For classes: the same set with its yellow. Those that the first zones take come last. */
  private static final int[] CLASSES = {
    0xF0E442, 0x009E73, 0x56B4E9, 0x999999, 0x0072B2, 0xE69F00, 0xCC79A7, 0xD55E00
  };

  /** Further classes go round the hues by the golden ratio, so that no two come close for long. */
  private static final double HUE_STEP = (Math.sqrt(5) - 1) / 2;

  /** And take these in turn, so that near hues differ in strength or in lightness. */
  private static final float[] SATURATIONS = {0.85f, 0.25f, 0.9f, 0.45f};

  private static final float[] BRIGHTNESSES = {0.45f, 0.97f, 0.8f, 0.62f};

  private Palette() {}

  static int ofClass(int number) {
    int turn = number % SATURATIONS.length;
    return number < CLASSES.length
        ? CLASSES[number]
        : PAPER
            & java.awt.Color.HSBtoRGB(
                (float) (number * HUE_STEP % 1), SATURATIONS[turn], BRIGHTNESSES[turn]);
  }

  static int line(int index) {
    return index < 0 ? INK : LINES[index % LINES.length];
  }

  /** Past the last colour, lines differ by their dashes. */
  static float[] dashes(Figure.Curve curve) {
    return curve.dashed()
        ? new float[] {6, 4}
        : curve.colour() < LINES.length ? new float[0] : new float[] {9, 3, 2, 3};
  }

  static int tint(int index) {
    return mix(line(index), PAPER, index < 0 ? 0.9 : 0.72);
  }

  static int ramp(double share) {
    double at = Math.max(0, Math.min(1, share)) * (RAMP.length - 1);
    int i = Math.min(RAMP.length - 2, (int) at);
    return mix(RAMP[i], RAMP[i + 1], at - i);
  }

  private static int mix(int from, int to, double share) {
    int colour = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      colour |=
          (int) Math.round((from >> shift & 255) * (1 - share) + (to >> shift & 255) * share)
              << shift;
    }
    return colour;
  }
}
