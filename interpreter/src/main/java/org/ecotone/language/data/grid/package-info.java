/** Readers of grids: ESRI ASCII and GeoTIFF. */
package org.ecotone.language.data.grid;
