// Keeps the page in step with its lists, and collapses the sections on a narrow screen.

const locations = document.getElementById("location");
const controls = [...document.querySelectorAll("select")];
const sections = [...document.querySelectorAll("details.section")];

/** Shows the selected location's layers by rewriting the one style rule that names it. */
function showLocation() {
  const rule = document.getElementById("chosen");
  rule.textContent = rule.textContent.replace(/location='\d+'/g, `location='${locations.value}'`);
  for (const caption of document.querySelectorAll(".selected-location")) {
    caption.textContent = locations.selectedOptions[0].dataset.name;
  }
}

// A browser restores a list after Back or Forward without an event. So the lists have autocomplete="off", and the
// page keeps their values in its own history entry.
function rememberControls() {
  history.replaceState(Object.fromEntries(controls.map(({ id, value }) => [id, value])), "");
}

function restoreControls() {
  for (const control of controls) {
    const value = history.state?.[control.id];
    if ([...control.options].some((option) => option.value === value)) control.value = value;
  }
}

function openSection(hash) {
  const section = sections.find(({ id }) => `#${id}` === hash);
  if (section) section.open = true;
  return section;
}

restoreControls();
controls.forEach((control) => control.addEventListener("change", rememberControls));
addEventListener("hashchange", rememberControls);

if (locations) {
  locations.addEventListener("change", showLocation);
  showLocation();
}
for (const spot of document.querySelectorAll(".spot")) {
  spot.addEventListener("click", () => {
    locations.value = spot.dataset.location;
    locations.dispatchEvent(new Event("change", { bubbles: true }));
  });
}

if (matchMedia("screen and (max-width: 720px)").matches) sections.slice(1).forEach((section) => (section.open = false));
openSection(location.hash);
// The links scroll by script as well, because in a notebook's frame they would lead to the notebook's own address.
for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", (event) => {
    const section = openSection(link.hash);
    if (location.protocol !== "about:") return;
    event.preventDefault();
    section.scrollIntoView();
  });
}

let closedSections = [];
addEventListener("beforeprint", () => {
  closedSections = sections.filter((section) => !section.open);
  closedSections.forEach((section) => (section.open = true));
});
addEventListener("afterprint", () => closedSections.forEach((section) => (section.open = false)));
