/** Figures as data, and their drawing to SVG, PNG and the terminal. It knows nothing of models. */
package org.ecotone.figure;
