/** Internal: exact Bayes premiums for conjugate pairs. */
package org.sparkcredibility.model.method.bayes;
