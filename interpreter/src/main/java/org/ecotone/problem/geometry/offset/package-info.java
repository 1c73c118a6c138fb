/** Buffers: the points within a distance of a shape, and those that lie so deep inside it. */
package org.ecotone.problem.geometry.offset;
