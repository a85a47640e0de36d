// Inline handlers are forbidden by the content policy, and an empty link would go to the base address.
document.addEventListener("click", (event) => {
  if (event.target instanceof Element && event.target.closest("[data-reload]")) {
    event.preventDefault();
    location.reload();
  }
}, { capture: true });

// A restarted server no longer knows this page, and a reload brings it back as it was.
document.addEventListener("components-reconnect-state-changed", (event) => {
  const { state } = (event as CustomEvent<{ state: string }>).detail;
  if (state === "rejected") location.reload();
}, { capture: true });
