"use strict";
var l=Object.defineProperty;var y=Object.getOwnPropertyDescriptor;var k=Object.getOwnPropertyNames;var S=Object.prototype.hasOwnProperty;var A=(e,t)=>{for(var i in t)l(e,i,{get:t[i],enumerable:!0})},j=(e,t,i,n)=>{if(t&&typeof t=="object"||typeof t=="function")for(let r of k(t))!S.call(e,r)&&r!==i&&l(e,r,{get:()=>t[r],enumerable:!(n=y(t,r))||n.enumerable});return e};var v=e=>j(l({},"__esModule",{value:!0}),e);var N={};A(N,{a:()=>h,b:()=>p,c:()=>c});module.exports=v(N);var g=require("./chunk-QA6EP6T3.js"),a="<!-- triage:v1 ",u=" -->";function h({notes:e,footer:t,did:i,edits:n=[]}){let r=e.map(({key:o,text:s,data:m})=>`${s}

${f({key:o,data:m})}`),d=n.map(({did:o,at:s})=>f({edited:o,at:s}));return[...r,t,i.length>0?f({did:i}):"",...d].filter(Boolean).join(`

`)}function p(e){if(!e.includes(a))return null;let t={notes:[],footer:"",did:[]},i=[];for(let n of e.split(/\r?\n/)){let r=x(n.trimEnd());if(typeof r?.key=="string"){let d=typeof r.data=="string"?{data:r.data}:{};t.notes.push({key:r.key,text:i.join(`
`).trim(),...d}),i=[]}else Array.isArray(r?.did)?t.did.push(...r.did.map(String)):Array.isArray(r?.edited)?(t.edits??=[]).push({did:r.edited.map(String),at:Number(r.at)||void 0}):i.push(n)}return t.footer=i.join(`
`).trim(),t.notes.length+t.did.length>0?t:null}function c(e){let t=p(e);return t?[...t.notes.map(i=>i.text),t.footer].join(`

`).trim():e}function f(e){let t=i=>`\\u${i.charCodeAt(0).toString(16).padStart(4,"0")}`;return a+JSON.stringify(e).replace(/[<>@]|-(?=-)/g,t)+u}function x(e){if(!(!e.startsWith(a)||!e.endsWith(u)))try{let t=JSON.parse(e.slice(a.length,-u.length));return(0,g.a)(t)?t:void 0}catch{return}}0&&(module.exports={a,b,c});
