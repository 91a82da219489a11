"use strict";
var y=Object.defineProperty;var j=Object.getOwnPropertyDescriptor;var M=Object.getOwnPropertyNames;var O=Object.prototype.hasOwnProperty;var A=(e,t)=>{for(var o in t)y(e,o,{get:t[o],enumerable:!0})},E=(e,t,o,r)=>{if(t&&typeof t=="object"||typeof t=="function")for(let n of M(t))!O.call(e,n)&&n!==o&&y(e,n,{get:()=>t[n],enumerable:!(r=j(t,n))||r.enumerable});return e};var G=e=>E(y({},"__esModule",{value:!0}),e);var B={};A(B,{askQuestions:()=>x});module.exports=G(B);var u=require("./chunk-MI7I4ESQ.js"),i=require("./chunk-CMYXIFLB.js"),K=require("./chunk-CQ2QNMMH.js"),h=require("./chunk-2UCSXRI3.js"),U=require("./chunk-EPXOE4VI.js"),w=240;async function x(e,t){let{questions:o}=t,r=e.decides(t.tier)?[o.filter(b),o.filter(a=>!b(a))]:[o],n=await Promise.all(r.filter(a=>a.length>0).map(a=>H(e,t,a))),s=new Map,m="";for(let a of n){if(!a.ok)return n.find(c=>!c.ok&&c.retry)??a;m||=a.model;for(let[c,f]of a.value)
s.set(c,f)}return{ok:!0,value:s,model:m}}var b=e=>e.kind==="yes-no";async function H(e,{tier:t,item:o,title:r,text:n,context:s,filter:m,images:a},c){let f=(0,u.c)(r,n,m),g=s?`About the project: ${s.trim()}

`:"",d=await e.ask({tier:t,item:o,purpose:"questions",system:`${I}

${g}`.trimEnd(),user:`Questions:
${c.map(Q).join(`
`)}

The item:
${(0,u.b)(f)}`,images:a,schema:(0,i.f)(Object.fromEntries(c.map(l=>[l.name,S(l)]))),read:l=>k(l,c,(v,N)=>P(v,N,f)),decision:c.every(b)?T(c,g,f):void 0});if(!d.ok)return d;let q=[...d.value].map(([l,v])=>[l,{...v,model:d.model}]);return{...d,value:new Map(q)}}var I=`You answer a maintainer's questions about one GitHub issue or pull request.
${u.a}

Reply in JSON. Answer each question on its own, under its name:
- quote: a few words copied exactly from the item that bear the answer out, or "" if there are none
- reason: one short sentence
- value: one of the values that the question allows
- confidence: the probability, from 0 to 1, that a maintainer would give the same value. Keep it low if the item does not say.`;function Q(e){let t=`- ${e.name}: ${e.ask.trim()}`;switch(e.kind){case"yes-no":return`${t} (true or false)`;case"range":return`${t} (a number from ${e.min} to ${e.max})`;case"choice":{let o=[...e.choices].map(([r,n])=>`
  - ${JSON.stringify(r)}${n&&`: ${n}`}`);return`${t} (one of these)${o.join("")}`}}}function S(e){return(0,i.f)({quote:{type:"string"},reason:{type:"string"},value:F(e),confidence:{type:"number",minimum:0,maximum:1}})}function F(e){switch(e.kind){case"yes-no":return{type:"boolean"};case"choice":return(0,i.g)([...e.choices.keys()]);case"range":return{type:J(e)?"integer":"number",minimum:e.min,maximum:e.max}}}var J=({min:e,max:t})=>Number.isInteger(e)&&Number.isInteger(t)&&t-e>1,$=(e,t,o)=>typeof e==
"number"&&e>=t&&e<=o,p=e=>({value:null,confidence:0,reason:e});function k(e,t,o){if(!t.every(({name:r})=>(0,i.a)(e,r)===void 0))return new Map(t.map(r=>{let n=(0,i.a)(e,r.name);return[r.name,n===void 0?p("the model left it out"):o(r,n)]}))}function P(e,t,o){let r=R(e,(0,i.a)(t,"value")),n=(0,i.a)(t,"confidence");if(r===void 0)return p("the model gave a value that the question does not allow");if(!$(n,0,1))return p("the model gave no confidence from 0 to 1");let s=(0,u.e)((0,i.c)((0,i.a)(t,"reaso\
n")),w),m=(0,u.e)((0,i.c)((0,i.a)(t,"quote")),1/0),a=m!==""&&(0,h.a)(o).includes((0,h.a)(m));return{value:r,confidence:n,reason:s,...a&&{quote:(0,u.e)(m,w)}}}function R(e,t){switch(e.kind){case"yes-no":return typeof t=="boolean"?t:void 0;case"range":return $(t,e.min,e.max)?t:void 0;case"choice":{if(typeof t!="string"&&typeof t!="number")return;let o=String(t);return e.choices.has(o)?o:[...e.choices.keys()].find(r=>(0,h.b)(r,o))}}}function T(e,t,o){return{input:`${t}A GitHub issue or pull request\
 follows. ${u.a}
${(0,u.b)(o)}`,questions:Object.fromEntries(e.map(({name:r,ask:n})=>[r,n])),read:r=>k(r,e,(n,s)=>{if(!$(s,0,1))return p("the model gave no probability from 0 to 1");let m=Number(Math.max(s,1-s).toFixed(4));return{value:s>.5,confidence:m,reason:`the probability of yes is ${Number(s.toFixed(4))}`}})}}0&&(module.exports={askQuestions});
