/** The one inline script of our pages. It applies a remembered theme before the first paint. */
export const themeScript =
  'try{const t=localStorage.getItem("cuebook-theme");if(t)document.documentElement.dataset.theme??=t}catch{}';
