/** Reads tables, outlines and grids as GIS programs and spreadsheets write them. */
package org.ecotone.language.data;
