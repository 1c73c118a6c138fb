/** Coordinate systems, and the one frame in which all the maps of a model lie. */
package org.ecotone.language.data.crs;
