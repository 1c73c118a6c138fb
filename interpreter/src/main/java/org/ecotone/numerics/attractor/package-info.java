/**
 * Where a problem goes in the long run, and what can grow there. {@code Decomposition} is the way
 * in, and {@code AttractorFinder} is the state machine that the other classes serve.
 */
package org.ecotone.numerics.attractor;
