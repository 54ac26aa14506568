/** Internal: limited translation and bounded influence. */
package org.sparkcredibility.model.method.robust;
