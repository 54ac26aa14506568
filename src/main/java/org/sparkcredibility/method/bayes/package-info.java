/** Exact Bayes premiums. Internal: may change in any release. */
package org.sparkcredibility.method.bayes;
