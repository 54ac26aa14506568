/** Internal: sketches, roots, quantiles and linear algebra, on Commons Math alone. */
package org.sparkcredibility.numerics;
