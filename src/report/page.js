// Shows the layers of the chosen location by rewriting the one style rule that names it.
const list = document.getElementById("location");
const rule = document.getElementById("chosen");

function choose(location) {
  list.value = location;
  rule.textContent = rule.textContent.replace(/location='\d+'/g, `location='${location}'`);
}

list.addEventListener("change", () => choose(list.value));
for (const spot of document.querySelectorAll(".spot")) {
  spot.addEventListener("click", () => choose(spot.dataset.location));
}
choose(list.value);
