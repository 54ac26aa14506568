/** From rows to validated contract histories. Internal: may change in any release. */
package org.sparkcredibility.portfolio;
