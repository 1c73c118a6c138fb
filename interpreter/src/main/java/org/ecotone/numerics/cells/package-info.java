/** Finite volumes on the cells of a grid, for maps with too many corners to triangulate. */
@NullMarked
package org.ecotone.numerics.cells;

import org.jspecify.annotations.NullMarked;
