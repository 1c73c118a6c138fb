/** The public API. Every other package is internal, and may change in any release. */
package org.ecotone.api;
