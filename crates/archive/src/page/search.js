// Shows only what has every word of the search, in any of its text.

const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
const items = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".item")]);
const texts = items.map((item) => item.textContent.toLowerCase());

search.oninput = () => {
  const words = search.value.toLowerCase().split(/\s+/);
  items.forEach((item, at) => (item.hidden = !words.every((word) => texts[at].includes(word))));
};
