package org.ecotone.figure;

/** A mark on an axis, at a share of its length. */
record Tick(double share, String text) {}
