/** The questions of the language, each answered with an error estimate. */
package org.ecotone.query;
