/** The one inline script of our pages. Before the first paint, it applies a remembered theme and sign-in. */
export const themeScript =
  'try{const d=document.documentElement.dataset,s=localStorage,t=s["cuebook-theme"];if(t)d.theme??=t;if(s["cuebook-member"])d.member=""}catch{}';
