/** Elements, meshes, and polynomial functions on them. */
package org.ecotone.numerics.mesh;
