// reference.html#NAME goes on to the entry, which is on its module's page.
function forwardToEntry() {
  const address = document.getElementById(location.hash.slice(1))?.dataset.forward;
  if (address) location.replace(address);
}
document.addEventListener("DOMContentLoaded", forwardToEntry);
window.addEventListener("hashchange", forwardToEntry);
