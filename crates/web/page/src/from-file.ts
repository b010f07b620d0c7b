// Says why the page cannot start from a file. This is no module, since a browser refuses those there.

if (location.protocol === "file:") document.documentElement.classList.add("from-file");
