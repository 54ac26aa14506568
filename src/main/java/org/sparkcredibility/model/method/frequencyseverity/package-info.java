/** Internal: Marazzi's rule on the number and the size of claims. */
package org.sparkcredibility.model.method.frequencyseverity;
