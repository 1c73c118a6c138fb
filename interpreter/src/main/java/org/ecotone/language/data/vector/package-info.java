/** Reads GeoJSON files, Shapefiles and GeoPackages, and lays their outlines in the frame. */
package org.ecotone.language.data.vector;
