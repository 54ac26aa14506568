/** Conjugate pairs. Internal: may change in any release. */
package org.sparkcredibility.theory.bayes;
