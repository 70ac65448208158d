/** The one inline script of our pages. Before the first paint, it applies a remembered sign-in and theme. */
export const themeScript =
  'try{const d=document.documentElement.dataset;if(document.cookie.includes("cuebook-member="))d.member="";const t=localStorage["cuebook-theme"];if(t)d.theme??=t}catch{}';
