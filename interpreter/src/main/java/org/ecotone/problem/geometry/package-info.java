/** Shapes of patches and zones, and the conditions on place that they stand for. */
package org.ecotone.problem.geometry;
