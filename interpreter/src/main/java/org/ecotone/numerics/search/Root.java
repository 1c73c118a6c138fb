package org.ecotone.numerics.search;

/**
 * A change of sign.
 *
 * @param throughPole whether the function was seen to grow without bound there, instead of crossing
 *     or jumping; on a coarse grid a pole can go unmarked
 */
public record Root(Estimate place, boolean throughPole) {}
