package org.ecotone.command.plot;

/** The colours of layers, other than those that number a series. */
public final class Colours {
  /** For what belongs to no series: outlines, marks and the line of zero. */
  public static final int NEUTRAL = -1;

  private Colours() {}
}
